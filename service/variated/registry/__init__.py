"""Named streams with a cursor, and the ledger of every draw. `service.Registry` is the way in."""
