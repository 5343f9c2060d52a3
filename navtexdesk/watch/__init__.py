"""The running receiver: inputs, decoders, memory, alerts and tuning, wired together."""
