"""From a study file to its cases, and the files to start from."""
