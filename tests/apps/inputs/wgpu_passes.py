"""A compute pass and a render pass on wgpu-py, with two things that wgpu gets wrong in Vulkan."""
import importlib
import struct

# These come from conda-forge, where the linters do not look.
wgpu = importlib.import_module("wgpu")
extras = importlib.import_module("wgpu.backends.wgpu_native.extras")

COUNT = 64
# The columns of this uniform matrix are 8 bytes apart.
COMPUTE = """
struct Turn { matrix: mat2x2f }
var<workgroup> turned: array<u32, 64>;
@group(0) @binding(0) var<storage, read_write> values: array<atomic<u32>, 64>;
@group(0) @binding(1) var<uniform> turn: Turn;

@compute @workgroup_size(64) fn main(@builtin(local_invocation_index) i: u32) {
    turned[i] = u32((turn.matrix * vec2f(f32(i), 1)).y);
    workgroupBarrier();
    atomicAdd(&values[i], turned[63 - i]);
}
"""
# Both stages declare all the push constants, and each has a range for its own half.
RENDER = """
struct Given { for_vertex: u32, for_fragment: u32 }
struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(flat) value: u32 }
var<push_constant> given: Given;

@vertex fn vertex(@builtin(vertex_index) i: u32, @location(0) value: u32) -> Point {
    return Point(vec4f((f32(i) + 0.5) / 32 - 1, 0, 0, 1), value * given.for_vertex);
}
@fragment fn fragment(point: Point) -> @location(0) u32 {
    return point.value + given.for_fragment;
}
"""

device = wgpu.gpu.request_adapter_sync().request_device_sync(
    required_features=["push-constants"], required_limits={"max-push-constant-size": 128})
values = device.create_buffer(size=4 * COUNT, usage="STORAGE|VERTEX")
turn = device.create_buffer_with_data(data=struct.pack("4f", 0, 2, 1, 5), usage="UNIFORM")
row = device.create_texture(size=(COUNT, 1, 1), format="r32uint",
                            usage="RENDER_ATTACHMENT|COPY_SRC")
encoder = device.create_command_encoder()

pipeline = device.create_compute_pipeline(
    layout="auto", compute={"module": device.create_shader_module(code=COMPUTE)})
compute = encoder.begin_compute_pass()
compute.set_pipeline(pipeline)
compute.set_bind_group(0, device.create_bind_group(
    layout=pipeline.get_bind_group_layout(0),
    entries=[{"binding": binding, "resource": {"buffer": buffer}}
             for binding, buffer in enumerate([values, turn])]))
compute.dispatch_workgroups(1)
compute.end()

module = device.create_shader_module(code=RENDER)
render = encoder.begin_render_pass(
    color_attachments=[{"view": row.create_view(), "load_op": "clear", "store_op": "store"}])
render.set_pipeline(device.create_render_pipeline(
    layout=extras.create_pipeline_layout(device, bind_group_layouts=[], push_constant_layouts=[
        {"visibility": "VERTEX", "start": 0, "end": 4},
        {"visibility": "FRAGMENT", "start": 4, "end": 8}]),
    vertex={"module": module, "buffers": [{
        "array_stride": 4,
        "attributes": [{"format": "uint32", "offset": 0, "shader_location": 0}]}]},
    fragment={"module": module, "targets": [{"format": "r32uint"}]},
    primitive={"topology": "point-list"}))
render.set_vertex_buffer(0, values)
extras.set_push_constants(render, "VERTEX", 0, 4, struct.pack("I", 3))
extras.set_push_constants(render, "FRAGMENT", 4, 4, struct.pack("I", 7))
render.draw(COUNT)
render.end()
device.queue.submit([encoder.finish()])

pixels = device.queue.read_texture({"texture": row}, {"bytes_per_row": 4 * COUNT}, row.size)
results = pixels.cast("I").tolist()
assert results == [(2 * (63 - i) + 5) * 3 + 7 for i in range(COUNT)], results
print(results)
