"""The modules of `.ci/loops`."""
