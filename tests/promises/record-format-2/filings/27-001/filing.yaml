exchange: XMPL
kind: 40.2
title: Listing of Mini Wheat Futures
status: filed  # "filingkit seal 27-001" marks it filed, and keeps a record.
effective: 2027-06-07  # The first trade date.
lists: [WHM]
opposing_views: none

core_principles:
  3: The contract is delivered on the same terms as {{ contract("WHT").name }}, from the same deliverable supply.
  5: The limit of {{ contract("WHM").position_limit }} contracts covers as much wheat as that for the larger contract.
exhibits:
  - {title: Volumes by Dealer, file: volumes.md, confidential: yes}
confidentiality:
  period: five years
  justification: The volumes are licensed data.
filed: 2027-05-03
