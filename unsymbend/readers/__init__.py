"""Reading what users have: quantities, problem files, drawings, tables and catalogue names."""
