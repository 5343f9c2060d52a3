"""Servers, simulators and data that several tests share."""
