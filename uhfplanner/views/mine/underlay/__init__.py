"""A PDF page or a scan: tracing a plan from it, and showing it under one."""
