"""The search on a large day for goals with links, which no price on one arc can describe. Read `rounds.py` first."""
