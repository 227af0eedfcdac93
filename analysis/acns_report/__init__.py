"""Tables, figures and a web page from the result files of acns-mc."""
