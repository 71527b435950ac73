package faults;

class NestedTest extends Inherited {}
