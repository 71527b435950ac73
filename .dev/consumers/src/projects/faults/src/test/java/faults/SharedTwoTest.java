package faults;

class SharedTwoTest extends SharedOneTest {}
