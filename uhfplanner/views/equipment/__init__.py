"""The equipment list's editor, and the controls of a radio. None of it knows the map."""
