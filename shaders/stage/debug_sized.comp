#version 450
// options: -gV
layout(constant_id = 0) const int COUNT = 4;
shared float partial[COUNT];

void main()
{
    partial[0] = 1.0;
}
