package dev.teleopd.hardware.driver.mujoco;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Text;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The loaded libmujoco. Its structures change with every release, so they are only ever handled as pointers. */
record MujocoLibrary(Functions functions, Path file) {
    /** Before 3.5 the parts of the state had other numbers. */
    private static final int MIN_VERSION = 3_005_000;

    private static final int MAX_VERSION = 4_999_999;

    // MuJoCo keeps pointers to the handlers, so neither they nor the library may ever be collected.
    private static final Map<Path, MujocoLibrary> LOADED = new ConcurrentHashMap<>();
    private static final Handler ON_ERROR = Engine::onError;
    private static final Handler ON_WARNING = Engine::onWarning;

    /** The functions of mujoco.h that teleopd calls. */
    interface Functions extends Library {
        int mj_version();

        String mj_versionString();

        @Nullable
        Pointer mj_parseXMLString(String xml, @Nullable Pointer files, byte[] error, int errorSize);

        @Nullable
        Pointer mj_compile(Pointer spec, @Nullable Pointer files);

        String mjs_getError(Pointer spec);

        void mj_deleteSpec(Pointer spec);

        Pointer mj_makeData(Pointer model);

        void mj_resetData(Pointer model, Pointer data);

        int mj_stateSize(Pointer model, int parts);

        void mj_getState(Pointer model, Pointer data, double[] state, int parts);

        void mj_setState(Pointer model, Pointer data, double[] state, int parts);

        void mj_kinematics(Pointer model, Pointer data);

        void mj_step(Pointer model, Pointer data);

        int mj_name2id(Pointer model, int type, String name);

        double mj_geomDistance(Pointer model, Pointer data, int one, int other, double max, @Nullable Pointer segment);

        void mj_deleteData(Pointer data);

        void mj_deleteModel(Pointer model);
    }

    interface Handler extends Callback {
        void invoke(String message);
    }

    /** Throws {@link ConfigException}, with the fix, if there is no library that will do. */
    static MujocoLibrary load(Optional<Path> given) {
        LibraryLocator locator = LibraryLocator.ofLauncher();
        return LOADED.computeIfAbsent(locator.find(given).toAbsolutePath(), file -> open(file, locator));
    }

    private static MujocoLibrary open(Path file, LibraryLocator locator) {
        try {
            Functions functions =
                    Native.load(file.toString(), Functions.class, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
            if (functions.mj_version() < MIN_VERSION || functions.mj_version() > MAX_VERSION) {
                throw new ConfigException(file + " is MuJoCo " + functions.mj_versionString()
                        + ", but teleopd needs one from 3.5 to 4.x; " + locator.installAdvice());
            }
            // Without these MuJoCo ends the process at an error, and writes a log into the working directory.
            NativeLibrary symbols = Native.getNativeLibrary(functions);
            symbols.getGlobalVariableAddress("mju_user_error")
                    .setPointer(0, CallbackReference.getFunctionPointer(ON_ERROR));
            symbols.getGlobalVariableAddress("mju_user_warning")
                    .setPointer(0, CallbackReference.getFunctionPointer(ON_WARNING));
            return new MujocoLibrary(functions, file);
        } catch (LinkageError e) {
            throw new ConfigException(
                    file + " cannot be loaded as MuJoCo (" + Text.oneLine(Text.reason(e), 300) + "); "
                            + locator.installAdvice(),
                    e);
        }
    }

    String describe() {
        return functions.mj_versionString() + " loads from " + file;
    }
}
