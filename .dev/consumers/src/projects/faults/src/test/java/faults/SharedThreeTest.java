package faults;

class SharedThreeTest extends SharedOneTest {}
