package dev.teleopd.learning.observation;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class FrameHistoryTest {
    private static final int FRAME_BYTES = 1 << 20;

    @Test
    void aBacklogLiesOutsideTheHeapAndIsGivenBackAtOnce() {
        FrameHistory history = new FrameHistory(32);
        for (int frame = 0; frame < 50; frame++) {
            history.add(frame, ByteBuffer.allocate(FRAME_BYTES));
        }
        // Other tests' buffers may come and go meanwhile.
        long full = directBytes();
        history.dropUntil(39);
        assertThat(full - directBytes()).isGreaterThan(17L * FRAME_BYTES);
        history.release();
        assertThat(full - directBytes()).isGreaterThan(30L * FRAME_BYTES);
        assertThat(history.after(0)).isEmpty();
    }

    @Test
    void aReusedBufferHoldsOnlyItsNewFrame() {
        FrameHistory history = new FrameHistory(2);
        for (int frame = 0; frame < 5; frame++) {
            history.add(frame, ByteBuffer.allocate(Integer.BYTES).putInt(0, frame));
        }
        ByteBuffer picture = ByteBuffer.allocate(Integer.BYTES);
        assertThat(history.copyNearest(0, picture)).contains(3.0);
        assertThat(picture.getInt()).isEqualTo(3);
        history.release();
    }

    private static long directBytes() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
    }
}
