"""LanguageTool's HTTP API, so that its add-ons for browsers and editors can be pointed at us."""
