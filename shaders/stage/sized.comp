#version 450
// Everything that has a size is a specialization constant.
layout(local_size_x_id = 0, local_size_y_id = 1, local_size_z_id = 2) in;
layout(constant_id = 3) const int WORDS = 1;
shared uint words[WORDS];

void main() { words[0] = 1; }
