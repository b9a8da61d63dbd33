"""Where packages are: the crawl, its cache, the search path, and what ``$(find)`` means."""
