/** True-to-scale PDFs. Lengths here are millimetres, from the page's bottom left, with y up. */
package dev.teleopd.app.print;
