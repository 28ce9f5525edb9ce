package dev.teleopd.hardware.driver.feetech.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PacketsTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    @Test
    void theBytesAreThoseThatLeRobotSends() {
        assertThat(HEX.formatHex(Packets.request(1, 3, HEX.parseHex("1F 64 08"))))
                .isEqualTo("FF FF 01 05 03 1F 64 08 6B");
        assertThat(HEX.formatHex(Register.HOMING_OFFSET.encode(-100))).isEqualTo("64 08");
        assertThat(HEX.formatHex(Register.GOAL_VELOCITY.encode(-300))).isEqualTo("2C 81");
    }

    @Test
    void aSignedRegisterHoldsItsWholeRangeAndNoMore() {
        for (int value = -2047; value <= 2047; value++) {
            assertThat(Register.HOMING_OFFSET.decode(Register.HOMING_OFFSET.encode(value), 0))
                    .isEqualTo(value);
        }
        assertThatThrownBy(() -> Register.HOMING_OFFSET.encode(2048)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Register.ID.encode(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aReplyIsFoundAmongNoiseAndNeverWithAFlippedBit() {
        Random random = new Random(16);
        for (int i = 0; i < 2000; i++) {
            byte[] data = new byte[random.nextInt(27)];
            byte[] noise = new byte[random.nextInt(8)];
            random.nextBytes(data);
            random.nextBytes(noise);
            int id = random.nextInt(254);
            byte[] reply = Packets.request(id, 0, data);
            ByteArrayOutputStream stream = new ByteArrayOutputStream();
            List.of(noise, new byte[] {-1}, reply, noise).forEach(stream::writeBytes);

            assertThat(Packets.replies(stream.toByteArray(), data.length))
                    .singleElement()
                    .satisfies(frame -> {
                        assertThat(frame.id()).isEqualTo(id);
                        assertThat(frame.parameters()).isEqualTo(data);
                    });
            reply[random.nextInt(reply.length)] ^= (byte) (1 << random.nextInt(8));
            assertThat(Packets.replies(reply, data.length)).isEmpty();
        }
    }
}
