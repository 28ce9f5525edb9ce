package dev.teleopd.server.webrtc;

import dev.onvoid.webrtc.RTCPeerConnection;
import dev.onvoid.webrtc.internal.NativeObject;
import dev.onvoid.webrtc.internal.RefCountedObject;
import dev.onvoid.webrtc.media.audio.AudioDeviceModule;
import dev.onvoid.webrtc.media.audio.AudioLayer;
import dev.teleopd.support.Failure;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The habits of webrtc-java that every caller must allow for. */
final class NativeCalls {
    private static final Logger LOG = LoggerFactory.getLogger(NativeCalls.class);

    private static final VarHandle HANDLE = handleField();

    private NativeCalls() {}

    /** It needs no sound card. Being the first native object, it loads the library. */
    static AudioDeviceModule noAudio() {
        try {
            return new AudioDeviceModule(AudioLayer.kDummyAudio);
        } catch (UnsatisfiedLinkError | ExceptionInInitializerError e) {
            throw new Failure(
                    "cannot load the WebRTC library (" + Text.reason(Objects.requireNonNullElse(e.getCause(), e))
                            + "); on Debian or Ubuntu run: sudo apt-get install " + systemPackages(),
                    e);
        }
    }

    /** For the body of a callback: an exception that reaches the native caller aborts the process. */
    static void callback(Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | Error e) {
            LOG.error("A WebRTC callback failed", e);
        }
    }

    /** The library's own {@code close} forgets the native connection without freeing it, which is half a megabyte. */
    static void close(RTCPeerConnection peer) {
        Reference reference = new Reference();
        HANDLE.set(reference, addressOf(peer));
        peer.close();
        reference.release();
    }

    static long addressOf(NativeObject object) {
        return (long) HANDLE.get(object);
    }

    /** Gives up our reference. The library does so and then throws a plain Error if libwebrtc still holds another. */
    static void dispose(Runnable dispose) {
        try {
            dispose.run();
        } catch (Error stillReferenced) {
            LOG.trace("Left to libwebrtc", stillReferenced);
        }
    }

    /** Those that libwebrtc needs. The launcher reads the same list. */
    private static String systemPackages() {
        return TextFile.bundled("native-libraries.txt")
                .orElseThrow()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .collect(Collectors.joining(" "));
    }

    private static VarHandle handleField() {
        try {
            return MethodHandles.privateLookupIn(NativeObject.class, MethodHandles.lookup())
                    .findVarHandle(NativeObject.class, "nativeHandle", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This is another version of webrtc-java than teleopd was built with", e);
        }
    }

    private static final class Reference extends RefCountedObject {}
}
