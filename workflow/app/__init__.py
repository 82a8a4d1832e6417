"""The interactive page. It holds no physics and no checks: it shows what the calls return."""
