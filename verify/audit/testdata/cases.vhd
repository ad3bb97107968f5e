-- Each "others" arm matters: a long constant, a register, a net and a port.
library ieee;
use ieee.std_logic_1164.all;

entity cases is
  port (clk, rst, en : in std_logic; serial : out std_logic);
end entity;

architecture rtl of cases is
  signal r, r_next : std_logic_vector(35 downto 1);
  signal control, taps : std_logic_vector(1 downto 0);
  signal feedback, step : std_logic;
begin
  control <= rst & en;
  taps <= r(35) & r(33);
  with taps select feedback <= '0' when "00", '0' when "11", '1' when others;
  with control select step <= '0' when "10", '0' when "11", en when others;
  with step select r_next <= r(34 downto 1) & feedback when '1', r when others;
  process (clk)
  begin
    if rising_edge(clk) then
      case control is
        when "00" => null;
        when "01" => r <= r_next;
        when others => r <= (1 => '1', 35 => '1', others => '0');
      end case;
    end if;
  end process;
  serial <= r(35);
end architecture;
