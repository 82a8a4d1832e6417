"""Load sharing between tooth pairs and slices, and the contact solver under it."""
