"""The workbench, its commands, panels and 3D overlays. No geometry is computed here."""
