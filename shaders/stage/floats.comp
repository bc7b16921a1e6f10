#version 450
shared float value;

void main() { value = 1; }
