"""The files of Holter systems, watches and wristbands, one module each."""
