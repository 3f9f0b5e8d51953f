"""The stages that the pipeline strings together, and the processes that they run in."""
