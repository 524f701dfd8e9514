"""Files of several tables: workbooks, and MATLAB's variables."""
