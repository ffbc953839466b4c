// The scenes for Qt Quick. The last argument is a Scene of contenders.py, as JSON.
import QtQuick

Window {
    id: sign

    readonly property var scene: JSON.parse(Qt.application.arguments[Qt.application.arguments.length - 1])

    component Words: Text {
        property int size

        font { family: "Noto Sans"; pixelSize: size }
        color: "#ffffff"
        textFormat: Text.PlainText
    }

    flags: Qt.FramelessWindowHint
    color: "#102030"
    width: scene.width
    height: scene.height
    visible: true

    Words { text: "Welcome"; size: 120; x: 80; y: 80 }

    Repeater {
        model: sign.scene.labels
        delegate: Words { text: index; size: 16; x: index % 32 * 60; y: 260 + Math.floor(index / 32) * 22 }
    }

    Loader {
        active: sign.scene.clock
        sourceComponent: Words {
            property date now: new Date()

            text: Qt.formatTime(now, "hh:mm:ss"); size: 96; x: 1400; y: 80

            Timer { running: true; repeat: true; onTriggered: parent.now = new Date() }
        }
    }

    Loader {
        active: sign.scene.ticker !== ""
        y: sign.height - 90
        sourceComponent: Rectangle {
            color: "#c02020"; width: sign.width; height: 90

            // It is wider than the screen for as long as it is measured.
            Words {
                text: sign.scene.ticker; size: 56; y: 6

                NumberAnimation on x { from: 0; to: -120 * 60; duration: 60000 }
            }
        }
    }
}
