"""The task that exports STEP, and checks it first."""
