package faults;

class NestedIT extends Inherited {}
