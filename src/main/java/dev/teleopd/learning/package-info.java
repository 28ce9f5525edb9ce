/**
 * Records demonstrations, and plays policies and stored motions. It sees the robot through control's snapshots and the
 * cameras, and moves it only through control.
 */
package dev.teleopd.learning;
