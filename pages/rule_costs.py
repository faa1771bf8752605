"""What does this rule cost us?"""

from gep.ui.explore.rule_costs import show_rule_costs
from gep.ui.explore.study import baseline
from gep.ui.page import start_page

if solved := baseline(start_page("Cost of rules")):
    show_rule_costs(solved)
