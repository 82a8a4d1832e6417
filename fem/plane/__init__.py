"""The method `fem`: the transverse section in plane strain or stress, and contact on its flank."""
