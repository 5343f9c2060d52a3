"""SDRs: I/Q from rtl_tcp or from a pipe, cut into the audio of several channels."""
