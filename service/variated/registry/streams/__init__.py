"""Named streams: their cursors and the ledger of their draws."""
