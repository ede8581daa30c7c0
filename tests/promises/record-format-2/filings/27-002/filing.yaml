exchange: XMPL
kind: 40.6(a)
title: Smaller Tick for Wheat Futures
effective: 2027-08-02
amends:
  WHT:
    from_month: 2027-12
    tick: 1/8 cent per bushel
    tick_value: $6.25
opposing_views: none
core_principles:
  9: A smaller tick narrows the spread between bids and offers.
advisory: {number: SER-2, date: 2027-07-02}
status: filed
filed: 2027-07-01
