"""Reading templates without running them."""
