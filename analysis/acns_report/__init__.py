"""Tables, figures and a web page from the result files of acns-mc."""
import logging

# On import, matplotlib remarks on its font cache and on a read-only home, as clusters often have.
logging.getLogger("matplotlib").setLevel(logging.ERROR)
