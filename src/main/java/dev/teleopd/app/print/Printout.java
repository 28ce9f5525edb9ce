package dev.teleopd.app.print;

import dev.teleopd.control.tracking.HandleShape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;

/** The things that can be printed. */
public enum Printout {
    HANDLE,
    STICKERS,
    BOARD;

    /** The PDF whose {@link #fileName} this is. */
    public static Optional<ByteBuffer> named(String fileName, HandleShape shape) {
        for (Printout printout : values()) {
            for (PaperSize paper : PaperSize.values()) {
                if (printout.fileName(paper).equals(fileName)) {
                    return printout.pdf(paper, shape).map(ByteBuffer::wrap);
                }
            }
        }
        return Optional.empty();
    }

    public String fileName(PaperSize paper) {
        return (name() + "-" + paper.name() + ".pdf").toLowerCase(Locale.ROOT);
    }

    /** Empty for the paper handle of a shape that its net does not fold into. */
    public Optional<byte[]> pdf(PaperSize paper, HandleShape shape) {
        if (this == HANDLE
                && HandleNet.of(shape.left()).filter(PaperHandle::fits).isEmpty()) {
            return Optional.empty();
        }
        try (PdfPages pages = new PdfPages(paper, "teleopd " + name().toLowerCase(Locale.ROOT))) {
            switch (this) {
                case HANDLE -> {
                    new PaperHandle(pages, "Left", HandleNet.of(shape.left()).orElseThrow()).draw();
                    new PaperHandle(pages, "Right", HandleNet.of(shape.right()).orElseThrow()).draw();
                }
                case STICKERS -> {
                    StickerSheet.draw(pages, "Left", shape.left());
                    StickerSheet.draw(pages, "Right", shape.right());
                }
                case BOARD -> CalibrationBoard.draw(pages);
            }
            return Optional.of(pages.finish());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
