"""The questions that a scenario can be asked. A view, a command and the report all show the same study."""
