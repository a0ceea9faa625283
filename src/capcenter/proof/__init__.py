"""The checker of results. Private, but for `verify`.

Read it beside docs/certificate.md: `verify` has the claims, `solution` the assignment, `grammar`
the shape of a certificate, `rules` its rules, and `checker` walks its tree. `fast` computes what
the rules define, on arrays.
"""
