# Terms at the top apply to every contract below, which may override them.
exchange: XMPL
family: wheat
tick: 1/4 cent per bushel
months: 10 months in the March, May, July, September, December cycle
hours: Monday to Friday, 08:30-13:20 America/Chicago
last_trading_day: the business day before the 15th of the contract month
daily_price_limit: 40 cents per bushel
referenced_contract: no
settlement: physical
delivery:
  grade: No. 2 Hard Red Winter wheat with at least 11% protein.
  location: A warehouse that the Exchange has approved in Kansas City or Wichita.
  method: By transfer of a warehouse receipt.
  first_notice_day: last business day of the month before the contract month
  first_delivery_day: first business day of the contract month
  last_delivery_day: 2 business days after the last trading day

contracts:
  - symbol: WHT
    name: Wheat Futures
    rule: 5.10
    size: 5,000 bushels
    tick_value: $12.50  # Optional. Change it to $125.00 and run "filingkit check".
    position_limit: 12,000

  # Filing 27-001 lists this one, so it is not in the rulebook until that is filed and takes effect.
  - symbol: WHM
    name: Mini Wheat Futures
    rule: 5.11
    size: 1,000 bushels
    position_limit: 60,000
