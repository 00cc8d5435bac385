"""Fillets and chamfers: the operation, the judging of a result, and the search for remedies."""
