"""How a search runs: on threads or a cluster, and with its trials in memory or in storage."""
