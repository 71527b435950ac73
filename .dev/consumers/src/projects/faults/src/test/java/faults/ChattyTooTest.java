package faults;

class ChattyTooTest extends ChattyTest {}
