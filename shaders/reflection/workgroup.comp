#version 450
layout(local_size_x_id = 0, local_size_x = 8, local_size_y = 4) in;
layout(constant_id = 1) const int ROWS = 3;
layout(constant_id = 2) const bool DOUBLED = false;
layout(constant_id = 7) const double SCALE = 1.0;

shared vec3 tile[(DOUBLED ? 2 : 1) * ROWS - 1][gl_WorkGroupSize.x];
shared bool flag;
shared float unused[1000];

void main()
{
    tile[0][0] = vec3(SCALE);
    flag = true;
}
