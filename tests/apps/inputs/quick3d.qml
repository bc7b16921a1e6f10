// Shadows, ambient occlusion, multisampling, a mipmapped texture and glass, saved as scene.png.
import QtQuick
import QtQuick3D

Window {
    id: window
    property int frames: 0
    width: 240
    height: 180
    visible: true

    View3D {
        id: view
        anchors.fill: parent
        environment: SceneEnvironment {
            antialiasingMode: SceneEnvironment.MSAA
            aoEnabled: true
            aoStrength: 60
            backgroundMode: SceneEnvironment.Color
            clearColor: "steelblue"
        }
        PerspectiveCamera { y: 120; z: 280; eulerRotation.x: -25 }
        DirectionalLight { castsShadow: true; eulerRotation.x: -55 }
        PointLight { castsShadow: true; x: 100; y: 220 }
        Model {
            source: "#Cube"
            y: -60
            scale: Qt.vector3d(4, 0.1, 4)
            materials: PrincipledMaterial { baseColor: "wheat" }
        }
        Model {
            source: "#Sphere"
            x: -60
            materials: PrincipledMaterial {
                baseColorMap: Texture {
                    generateMipmaps: true
                    mipFilter: Texture.Linear
                    sourceItem: Rectangle { width: 64; height: 64; color: "tomato"; border.width: 8 }
                }
            }
        }
        Model {
            source: "#Cylinder"
            x: 60
            materials: PrincipledMaterial { transmissionFactor: 0.6 }
        }
    }

    // The texture that comes from an item is a frame late.
    onFrameSwapped: {
        if (++frames < 4)
            update();
        else if (frames === 4)
            view.grabToImage(grab => Qt.exit(grab.saveToFile("scene.png") ? 0 : 1));
    }
}
