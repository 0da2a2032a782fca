"""The cleaning rules. Each gives one `Reason` an interval, and none changes an interval."""
