"""The numerical methods that all laws share: quadrature, inverse tables and searches."""
