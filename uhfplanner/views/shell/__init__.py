"""The main window, and all that surrounds the views: files, menus, settings and recovery."""
