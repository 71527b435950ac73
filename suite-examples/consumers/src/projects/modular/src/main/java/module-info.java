module prices {}
