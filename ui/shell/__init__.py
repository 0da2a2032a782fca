"""The main window and what frames the tabs: menus, the file list and the status bar."""
