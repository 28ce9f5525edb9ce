package dev.teleopd.learning.dataset.edit;

import dev.teleopd.learning.dataset.format.DatasetInfo;
import dev.teleopd.learning.dataset.read.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.Consumer;

/** A dataset that is looked at and sometimes changed: through the recorder that has it open, or on its own. */
public interface DatasetAccess {
    Dataset dataset();

    void edit(Consumer<DatasetEditor> change);

    /** Takes the lock only for the moment of a change, and follows what a recorder adds. */
    static DatasetAccess at(Path directory) {
        return new DatasetAccess() {
            private Dataset known = Dataset.open(directory);
            private List<Object> knownVersion = version();

            @Override
            public synchronized Dataset dataset() {
                List<Object> version = version();
                if (!version.equals(knownVersion)) {
                    known = Dataset.open(directory);
                    knownVersion = version;
                }
                return known;
            }

            @Override
            public void edit(Consumer<DatasetEditor> change) {
                try (DatasetEditor editor = DatasetEditor.open(directory)) {
                    change.accept(editor);
                }
            }

            /** Every change writes {@code info.json} anew. */
            private List<Object> version() {
                try {
                    BasicFileAttributes file =
                            Files.readAttributes(directory.resolve(DatasetInfo.FILE), BasicFileAttributes.class);
                    return List.of(file.lastModifiedTime(), String.valueOf(file.fileKey()));
                } catch (IOException e) {
                    return List.of();
                }
            }
        };
    }
}
