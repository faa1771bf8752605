"""The dashboard: `streamlit run app.py`."""

from gep.ui import navigation

navigation.run()
