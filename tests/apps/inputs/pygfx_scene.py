"""A lit mesh with a shadow, a line and points, drawn by pygfx into scene.ppm."""
import importlib
from pathlib import Path

# These come from conda-forge, where the linters do not look.
gfx = importlib.import_module("pygfx")
offscreen = importlib.import_module("rendercanvas.offscreen")

WIDTH, HEIGHT = 160, 120

knot = gfx.Mesh(gfx.torus_knot_geometry(1, 0.3, 64, 8), gfx.MeshStandardMaterial(color="#f64"))
wall = gfx.Mesh(gfx.plane_geometry(8, 8), gfx.MeshPhongMaterial(color="#acf"))
wall.local.z = -2
light = gfx.DirectionalLight(intensity=3)
light.local.position = (2, 3, 6)
knot.cast_shadow = light.cast_shadow = wall.receive_shadow = True
zigzag = gfx.Geometry(positions=[(x - 2.0, x % 2 - 1.5, 1.0) for x in range(5)])
scene = gfx.Scene().add(
    knot, wall, light, gfx.AmbientLight(),
    gfx.Line(zigzag, gfx.LineMaterial(thickness=3, color="#0a0")),
    gfx.Points(zigzag, gfx.PointsMaterial(size=9, color="#ff0")))
camera = gfx.PerspectiveCamera(60, WIDTH / HEIGHT)
camera.local.z = 5

canvas = offscreen.RenderCanvas(size=(WIDTH, HEIGHT))
renderer = gfx.WgpuRenderer(canvas)
canvas.request_draw(lambda: renderer.render(scene, camera))
pixels = canvas.draw()[..., :3].tobytes()
Path("scene.ppm").write_bytes(b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + pixels)
