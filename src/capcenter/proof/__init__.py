"""The checker of results, as docs/certificate.md specifies it. Private, but for `verify`."""
