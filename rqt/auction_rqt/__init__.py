"""A team in rqt. It runs `fleet` for all that it knows and does."""
