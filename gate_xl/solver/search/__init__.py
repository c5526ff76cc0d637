"""The method for large days: a Lagrangian bound, and plans made from its prices."""
