"""ANI, intergenomic similarity, AAI and POCP, each worked out as the method that it follows would."""
