"""What only a run in time order can show: areas, weather years, levels, prices and shortages."""
