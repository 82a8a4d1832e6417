"""The method `fem-3d`: the section extruded along the helix, and contact on its flank."""
