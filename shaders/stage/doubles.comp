#version 450
shared double value;

void main() { value = 1; }
