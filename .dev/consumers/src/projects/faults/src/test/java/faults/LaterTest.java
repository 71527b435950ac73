package faults;

class LaterTest extends LateTest {}
