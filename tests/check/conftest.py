from findings import sources as sources
