"""The command line. Each command is a thin layer over one public Python call."""
